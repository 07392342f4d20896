image: room.pgm
resolution: 0.25
origin: [1, -0.5, 1.5707963267948966]
negate: 0
free_thresh: 0.196
occupied_thresh: 0.65
