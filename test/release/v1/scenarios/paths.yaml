map: { size: [2, 2] }
cornerCut: 0.02
robots:
  - { id: corner, heading: 1.5708, path: [[0.7, 0.2], [0.7, 1.3], [0.3, 1.3]] }
  - id: car
    drive: car
    heading: 0
    turningRadius: 0.25
    friction: 0.5
    path: [[0.2, 0.6], { line: 0.8 }, { clothoid: 0.1, curvature: 2 }, { arc: 1.2, radius: 0.5 }]
  - { id: still, start: [1.8, 0.2] }
moving:
  - { id: cart, radius: 0.1, margin: 0.03, late: 0.5, lead: 8, timetable: [[1, 0.2, 1], [6, 1.1, 1], [9, 1.1, 1.8]] }
