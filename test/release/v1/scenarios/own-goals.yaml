map: { file: aisle.map, cell: 0.3 }
robots:
  - { id: own, start: [0.15, 0.75], goal: [1.65, 0.75] }
  - { id: choice, start: [1.65, 0.75], heading: 3.14, goals: [[0.15, 0.45], [0.15, 0.15]] }
  - { id: any, start: [0.45, 0.15] }
  - { id: parked, start: [1.65, 1.05], parked: true }
goals: [[1.35, 0.15]]
