# A mission for `giveway send`. The station knows the robots and where they stand, so it needs only a map and goals.
map:
  size: [3, 2]
goals: [[2.4, 0.4], [2.4, 0.7], [2.4, 1], [2.4, 1.3], [2.4, 1.6]]
