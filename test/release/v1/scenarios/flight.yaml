map:
  size: [4, 2, 2]
  boxes: [[[1.9, 0, 0], [2.1, 2, 0.9]]]
defaults: { drive: quadrotor, radius: 0.1, halfHeight: 0.25, maxSpeed: 1, maxAccel: 2, timeGap: 0.5 }
robots:
  - { id: cf1, start: [0.5, 0.7, 0.5] }
  - { id: cf2, start: [0.5, 1.3, 0.5] }
waves:
  - [[3.5, 1, 0.5], [3, 1, 0.5]]
  - [[3.5, 0.5, 1.5], [3.5, 1.5, 1.5]]
