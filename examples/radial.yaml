# Twelve robots through one point, as in Peng and Akella's figure 6a. Try: giveway plan examples/radial.yaml --exact
map: { size: [4.6, 4.6] }
robots:
  - { id: r1, heading: 0, path: [[0.3, 2.3], [4.3, 2.3]] }
  - { id: r2, heading: -2.8798, path: [[4.2319, 2.8176], [0.3681, 1.7824]] }
  - { id: r3, heading: 0.5236, path: [[0.5679, 1.3], [4.0321, 3.3]] }
  - { id: r4, heading: -2.3562, path: [[3.7142, 3.7142], [0.8858, 0.8858]] }
  - { id: r5, heading: 1.0472, path: [[1.3, 0.5679], [3.3, 4.0321]] }
  - { id: r6, heading: -1.8326, path: [[2.8176, 4.2319], [1.7824, 0.3681]] }
  - { id: r7, heading: 1.5708, path: [[2.3, 0.3], [2.3, 4.3]] }
  - { id: r8, heading: -1.309, path: [[1.7824, 4.2319], [2.8176, 0.3681]] }
  - { id: r9, heading: 2.0944, path: [[3.3, 0.5679], [1.3, 4.0321]] }
  - { id: r10, heading: -0.7854, path: [[0.8858, 3.7142], [3.7142, 0.8858]] }
  - { id: r11, heading: 2.618, path: [[4.0321, 1.3], [0.5679, 3.3]] }
  - { id: r12, heading: -0.2618, path: [[0.3681, 2.8176], [4.2319, 1.7824]] }
