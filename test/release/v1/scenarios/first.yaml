# yaml-language-server: $schema=./scenario.schema.json
# Three robots pass a bench. Units are metres, seconds and radians.
map:
  size: [3, 2] # or a map file, as in: file: lab.yaml
  obstacles:
    - [[1.3, 0.6], [1.7, 0.6], [1.7, 1.4], [1.3, 1.4]]
defaults:
  radius: 0.06
  maxSpeed: 0.2
robots:
  - { id: r1, start: [0.4, 0.6] }
  - { id: r2, start: [0.4, 1] }
  - { id: r3, start: [0.4, 1.4] }
goals: [[2.6, 0.6], [2.6, 1], [2.6, 1.4]] # any robot may take any of them
