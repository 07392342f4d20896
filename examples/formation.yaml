# Twelve robots cross a hall together. With k: 0 they all take one way, and with more they split more readily.
map:
  size: [9, 4]
  obstacles:
    - [[2.6, 0.7], [3.4, 0.6], [3.5, 1.5], [2.7, 1.6]]
    - [[2.7, 2.3], [3.5, 2.4], [3.3, 3.2], [2.5, 3.1]]
    - [[5, 1.4], [5.9, 1.2], [6.1, 2], [5.6, 2.4], [4.9, 2.1]]
    - [[5.2, 3], [6.2, 2.9], [6.2, 3.4], [5.2, 3.4]]
robots:
  - { id: r1, start: [0.30, 1.61] }
  - { id: r2, start: [0.30, 1.87] }
  - { id: r3, start: [0.30, 2.13] }
  - { id: r4, start: [0.30, 2.39] }
  - { id: r5, start: [0.56, 1.61] }
  - { id: r6, start: [0.56, 1.87] }
  - { id: r7, start: [0.56, 2.13] }
  - { id: r8, start: [0.56, 2.39] }
  - { id: r9, start: [0.82, 1.61] }
  - { id: r10, start: [0.82, 1.87] }
  - { id: r11, start: [0.82, 2.13] }
  - { id: r12, start: [0.82, 2.39] }
formation: { to: [8.2, 2], k: 100 }
