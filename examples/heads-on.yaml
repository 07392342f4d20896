# Two robots swap places in the open, and each takes half of the detour.
map: { size: [2.4, 1] }
robots:
  - { id: west, start: [0.2, 0.5], heading: 0, goal: [2.2, 0.5] }
  - { id: east, start: [2.2, 0.5], heading: 3.1416, goal: [0.2, 0.5] }
