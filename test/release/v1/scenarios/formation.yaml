map:
  size: [3, 1.6]
  obstacles:
    - [[1.3, 0.6], [1.7, 0.6], [1.7, 1], [1.3, 1]]
robots:
  - { id: a, start: [0.3, 0.55] }
  - { id: b, start: [0.3, 0.8] }
  - { id: c, start: [0.3, 1.05] }
formation: { to: [[2.5, 0.8], [0.5, 0.8]], k: 300, shape: wedge, spacing: 0.25 }
