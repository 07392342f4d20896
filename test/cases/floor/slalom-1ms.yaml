map: { size: [7, 4] }
defaults: { radius: 0.1, margin: 0.1, maxSpeed: 1, maxAccel: 2, maxTurnRate: 6 }
robots:
  - {
      id: a,
      path:
        [
          [0.5, 1],
          { line: 1.5 },
          { arc: 1.5708, radius: 0.41 },
          { line: 0.8 },
          { arc: -1.5708, radius: 0.41 },
          { line: 2 },
        ],
    }
  - { id: p, start: [2, 1.41] }
  - { id: q, start: [2.82, 2.21] }
  - { id: r, start: [2.82, 1.41] }
  - { id: s, start: [2.82, 1.81] }
  - { id: t, start: [2, 1.81] }
  - { id: u, start: [2, 2.21] }
  - { id: v, start: [2.82, 3.03] }
