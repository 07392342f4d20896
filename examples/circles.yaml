# Twelve cars on lines and circles, as in Peng and Akella's figure 6b. Those on a circle start on each other's paths.
map: { size: [5, 5] }
defaults: { drive: car, turningRadius: 0.3 }
robots:
  - { id: row1, path: [[0.2, 1.9], [4.8, 1.9]] }
  - { id: row2, path: [[4.8, 2.5], [0.2, 2.5]] }
  - { id: row3, path: [[0.2, 3.1], [4.8, 3.1]] }
  - { id: column1, path: [[1.9, 0.2], [1.9, 4.8]] }
  - { id: column2, path: [[2.5, 4.8], [2.5, 0.2]] }
  - { id: column3, path: [[3.1, 0.2], [3.1, 4.8]] }
  - { id: inner1, heading: 2.3558, path: [[3.3842, 3.3835], { arc: 3.665, radius: 1.25 }] }
  - { id: inner2, heading: -1.833, path: [[1.2927, 2.824], { arc: 3.665, radius: 1.25 }] }
  - { id: inner3, heading: 0.2614, path: [[2.823, 1.2925], { arc: 3.665, radius: 1.25 }] }
  - { id: outer1, heading: -0.7858, path: [[3.8087, 3.8076], { arc: -2.618, radius: 1.85 }] }
  - { id: outer2, heading: 1.3086, path: [[0.7132, 2.9795], { arc: -2.618, radius: 1.85 }] }
  - { id: outer3, heading: -2.8802, path: [[2.9781, 0.7128], { arc: -2.618, radius: 1.85 }] }
