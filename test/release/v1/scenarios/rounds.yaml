version: 1
name: Two rounds
map:
  boundary: [[0, 0], [2, 0], [2, 1.2], [0.2, 1.2], [0, 1]]
  obstacles:
    - [[0.9, 0.45], [1.1, 0.45], [1, 0.7]]
defaults: { radius: 0.07, margin: 0.03, maxAccel: 0.5, maxTurnRate: 2.5, latency: 0.4 }
robots:
  - { id: 007, start: [0.3, 0.3], heading: 0.5 }
  - { id: b/ü, start: [0.3, 0.8], drive: holonomic, maxSpeed: 0.25 }
goals: [[1.4, 0.3], [1.4, 0.9], [1.75, 0.6]]
objective: total
roadmap: visibility
rounds: true
