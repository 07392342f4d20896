// What a board is compared with: the simulator's ESP32, to which the lead time's costs are fitted too.

/** Its seconds for the doctor's tick and for its slot search. A test keeps these true. */
export const PROJECTED = { tick: 0.022, search: 0.81 };

/** The share of its time that driving takes: the benchmark's 3,050 loops a second, of 4,000. */
export const PROJECTED_LOAD = 0.76;
