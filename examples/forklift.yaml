# Three robots cross the aisle of a forklift that keeps to a timetable, and that they cannot ask to wait.
map: { size: [4, 3] }
defaults: { heading: 1.5708 }
robots:
  - { id: a, path: [[0.9, 0.3], [0.9, 2.7]] }
  - { id: b, path: [[2, 0.3], [2, 2.7]] }
  - { id: c, path: [[3.2, 0.9], [3.2, 2.2], [1.4, 2.2]] }
moving:
  - { id: forklift, radius: 0.2, timetable: [[2, 0.3, 1.5], [9, 2, 1.5], [14, 2, 1.5], [21, 3.7, 1.5]] }
