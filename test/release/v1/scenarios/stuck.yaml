map: { size: [2, 0.2] }
robots:
  - { id: west, start: [0.2, 0.1], goal: [1.8, 0.1] }
  - { id: wall, start: [1, 0.1], parked: true }
  - { id: east, start: [1.3, 0.1], goal: [1.5, 0.1] }
