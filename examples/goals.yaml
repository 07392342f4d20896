# A mission for `giveway send`. The station knows the robots and where they stand, so it needs only a map and goals.
map:
  size: [3, 2]
goals: [[1.6, 1], [1.3, 0.7], [1.3, 1.3], [1, 0.4], [1, 1.6]]
