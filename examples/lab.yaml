# Twelve robots leave two charging rows, pass a bench and a pillar, and form a ring.
map:
  size: [5, 3]
  obstacles:
    - [[1.6, 0], [1.9, 0], [1.9, 1.1], [1.6, 1.1]]
    - [[1.6, 1.6], [1.9, 1.6], [1.9, 2.3], [1.6, 2.3]]
    - [[3.3, 1.3], [3.7, 1.3], [3.7, 1.7], [3.3, 1.7]]
defaults: { radius: 0.06, margin: 0.02, maxSpeed: 0.2, maxAccel: 0.4, drive: differential }
robots:
  - { id: r1, start: [0.4, 0.9] }
  - { id: r2, start: [0.4, 1.2] }
  - { id: r3, start: [0.4, 1.5] }
  - { id: r4, start: [0.4, 1.8] }
  - { id: r5, start: [0.4, 2.1] }
  - { id: r6, start: [0.4, 2.4] }
  - { id: r7, start: [0.8, 0.9] }
  - { id: r8, start: [0.8, 1.2] }
  - { id: r9, start: [0.8, 1.5] }
  - { id: r10, start: [0.8, 1.8] }
  - { id: r11, start: [0.8, 2.1] }
  - { id: r12, start: [0.8, 2.4] }
goals:
  - [4.4, 1.5]
  - [4.28, 1.95]
  - [3.95, 2.28]
  - [3.5, 2.4]
  - [3.05, 2.28]
  - [2.72, 1.95]
  - [2.6, 1.5]
  - [2.72, 1.05]
  - [3.05, 0.72]
  - [3.5, 0.6]
  - [3.95, 0.72]
  - [4.28, 1.05]
