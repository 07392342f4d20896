map: { size: [5, 5] }
defaults: { radius: 0.1, margin: 0.1, maxSpeed: 1, maxAccel: 2, maxTurnRate: 6 }
robots:
  - { id: a, path: [[0.5, 1], { line: 2 }, { arc: 1.5708, radius: 0.3 }, { line: 3 }] }
  - { id: p, start: [2.39, 1.45] }
  - { id: q, start: [2.39, 1.9] }
  - { id: r, start: [1.95, 1.45] }
