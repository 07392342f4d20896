# Twelve cars cross a square on paths of continuous curvature, as in Peng and Akella's figure 6c.
# From each side one turns left, one changes lane and one turns right.
map: { size: [5, 5] }
defaults: { drive: car, turningRadius: 0.4 }
robots:
  - id: west-left
    heading: 0
    path:
      [
        [0.2, 1.6],
        { line: 2.2 },
        { clothoid: 0.4, curvature: 1 },
        { arc: 1.1708, radius: 1 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.9 },
      ]
  - id: west-lane
    heading: 0
    path:
      [
        [0.2, 2.2],
        { line: 1.2 },
        { clothoid: 0.4, curvature: -1.5 },
        { clothoid: 0.8, curvature: 1.5 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.5 },
      ]
  - id: west-right
    heading: 0
    path:
      [
        [0.2, 2.8],
        { line: 1.3 },
        { clothoid: 0.4, curvature: -2 },
        { arc: -0.7708, radius: 0.5 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.6 },
      ]
  - id: south-left
    heading: 1.5708
    path:
      [
        [3.4, 0.2],
        { line: 2.2 },
        { clothoid: 0.4, curvature: 1 },
        { arc: 1.1708, radius: 1 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.9 },
      ]
  - id: south-lane
    heading: 1.5708
    path:
      [
        [2.8, 0.2],
        { line: 1.2 },
        { clothoid: 0.4, curvature: -1.5 },
        { clothoid: 0.8, curvature: 1.5 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.5 },
      ]
  - id: south-right
    heading: 1.5708
    path:
      [
        [2.2, 0.2],
        { line: 1.3 },
        { clothoid: 0.4, curvature: -2 },
        { arc: -0.7708, radius: 0.5 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.6 },
      ]
  - id: east-left
    heading: 3.1416
    path:
      [
        [4.8, 3.4],
        { line: 2.2 },
        { clothoid: 0.4, curvature: 1 },
        { arc: 1.1708, radius: 1 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.9 },
      ]
  - id: east-lane
    heading: 3.1416
    path:
      [
        [4.8, 2.8],
        { line: 1.2 },
        { clothoid: 0.4, curvature: -1.5 },
        { clothoid: 0.8, curvature: 1.5 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.5 },
      ]
  - id: east-right
    heading: 3.1416
    path:
      [
        [4.8, 2.2],
        { line: 1.3 },
        { clothoid: 0.4, curvature: -2 },
        { arc: -0.7708, radius: 0.5 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.6 },
      ]
  - id: north-left
    heading: -1.5708
    path:
      [
        [1.6, 4.8],
        { line: 2.2 },
        { clothoid: 0.4, curvature: 1 },
        { arc: 1.1708, radius: 1 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.9 },
      ]
  - id: north-lane
    heading: -1.5708
    path:
      [
        [2.2, 4.8],
        { line: 1.2 },
        { clothoid: 0.4, curvature: -1.5 },
        { clothoid: 0.8, curvature: 1.5 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.5 },
      ]
  - id: north-right
    heading: -1.5708
    path:
      [
        [2.8, 4.8],
        { line: 1.3 },
        { clothoid: 0.4, curvature: -2 },
        { arc: -0.7708, radius: 0.5 },
        { clothoid: 0.4, curvature: 0 },
        { line: 1.6 },
      ]
