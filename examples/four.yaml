# Four robots pass through one door. Small enough for real interpreters: --runtime espruino
map:
  size: [2.2, 1.4]
  obstacles:
    - [[1, 0], [1.1, 0], [1.1, 0.55], [1, 0.55]]
    - [[1, 0.85], [1.1, 0.85], [1.1, 1.4], [1, 1.4]]
robots:
  - { id: a, start: [0.4, 0.25] }
  - { id: b, start: [0.3, 0.55] }
  - { id: c, start: [0.3, 0.85], drive: holonomic }
  - { id: d, start: [0.4, 1.15] }
goals: [[1.7, 0.25], [1.9, 0.55], [1.9, 0.85], [1.7, 1.15]]
