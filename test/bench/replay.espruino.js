// Runs on Espruino as it stands. It drives the firmware on a virtual clock with a simple body, a camera, and
// the rest of its traffic from a recording. It prints
//   event <virtual time> <loops> <1 if the wheels turn> <1 if it brought a neighbour's progress> <1 if it is an edge>
//         <the timeouts that it set>
// for each callback; then the loops of one event's dispatch, the peak of variables, their size, the
// mission's part of that peak, and the loops that the real setTimeout takes more than the one here.
const realTime = getTime;
const realTimeout = setTimeout;
const realInterval = setInterval;
const say = print;
const storage = require("Storage");
const times = new Float32Array(E.toArrayBuffer(storage.read("times")));
const ends = new Uint32Array(E.toArrayBuffer(storage.read("ends")));
const traffic = new Uint8Array(E.toArrayBuffer(storage.read("traffic")));
const watchesMemory = storage.read("memory") !== undefined;
const timers = [];
const socket = { data: undefined, said: "" };
const body = storage.readJSON("start.json");
const fixHeader = storage.readJSON("fix-header.json").reduce((text, byte) => text + String.fromCharCode(byte), "");
let now = 0.001;
const build = storage.readJSON("body.json");
const placing = storage.read("place");
// Each pin's number is the place of its level here.
const levels = new DataView(new ArrayBuffer(16));
const wheels = [0, 8].map((pin) => ({ pin, speed: 0, halves: 0.5, changedAt: 0, listener: undefined }));
let loop = 1;
let peak = 0;
let idle = 0;
let hasArrived = false;

// A native call, as the real one is.
const shownTime = new Float64Array([now]);
global.getTime = E.sum.bind(E, shownTime);
// So is this. Each call leaves the list itself as a mark, and then its arguments.
const asked = [];
global.setTimeout = asked.push.bind(asked, asked);
global.setInterval = (run, ms) => timers.push({ run, at: now + ms / 1000, every: ms / 1000 });
global.print = (text) => text === "Giveway started" || say("Uncaught", text);
global.analogWrite = levels.setFloat32.bind(levels);
global.pinMode = () => {};
global.setWatch = (listener, pin) => {
  const wheel = wheels[pin === build.left.encoder ? 0 : 1];
  wheel.listener = listener;
  return wheel;
};
global.clearWatch = (wheel) => {
  wheel.listener = undefined;
};
const radio = {
  on: () => {},
  setConfig: () => {},
  setOptions: () => {},
  stopAP: () => {},
  getIP: () => ({ ip: "10.0.0.2" }),
};
global.require = (name) => (name === "Storage" ? storage : name === "net" ? { connect } : radio);
global.sample = () => {
  // Collecting the garbage is slow, and can only lower the count.
  if (process.memory(false).usage > peak) peak = Math.max(peak, process.memory().usage);
};

function connect(_to, onOpen) {
  timers.push({ run: onOpen, at: now });
  return {
    on: (event, listener) => {
      if (event === "data") socket.data = listener;
    },
    write: (text) => {
      socket.said += text;
    },
    end: () => {},
    removeAllListeners: () => {},
  };
}

const dutyOf = (wheel) => levels.getFloat32(wheel.pin, true) - levels.getFloat32(wheel.pin + 4, true);

/** One wheel's metres. Both motors are alike. */
function roll(wheel, dt) {
  const unloaded = build.left.topSpeed / (1 - build.left.deadBand);
  const share = 1 - Math.exp(-dt / build.motorLag);
  const free = wheel.speed + (dutyOf(wheel) * unloaded - wheel.speed) * share;
  const next = Math.sign(free) * Math.max(0, Math.abs(free) - build.left.deadBand * unloaded * share);
  const rolled = ((wheel.speed + next) / 2) * dt;
  const from = wheel.halves;
  wheel.speed = next;
  wheel.halves += (2 * build.slots * rolled) / (Math.PI * build.wheelDiameter);
  for (let half = Math.floor(from); wheel.listener && half !== Math.floor(wheel.halves); ) {
    const border = rolled > 0 ? ++half : half--;
    const edge = { state: true, lastTime: wheel.changedAt, time: now + (dt * (border - from)) / (wheel.halves - from) };
    wheel.changedAt = edge.time;
    if (half % 2 === 0) time(wheel.listener, edge);
  }
  return rolled;
}

function moveUntil(end) {
  for (; now < end; now = Math.min(end, now + 0.025)) {
    const dt = Math.min(0.025, end - now);
    const left = roll(wheels[0], dt);
    const right = roll(wheels[1], dt);
    const turn = (right - left) / build.track;
    body.x += ((left + right) / 2) * Math.cos(body.heading + turn / 2);
    body.y += ((left + right) / 2) * Math.sin(body.heading + turn / 2);
    body.heading += turn;
  }
}

function takePicture() {
  const noise = 0.002 * Math.sin(now * 1000);
  const fix = new Float64Array([now + 0.12, 0.12, body.x + noise, body.y - noise, body.heading + 5 * noise]);
  const chunk = fixHeader + E.toString(fix.buffer);
  timers.push({ run: () => socket.data && time(socket.data, chunk), at: now + 0.12, isOwn: true });
}

function stopwatch(run, chunk) {
  const clock = realTime;
  const began = clock();
  run(chunk);
  return clock() - began;
}

/** With the call of an empty function, which the cost of dispatch has too. */
let stopwatchCost = Infinity;
for (let trial = 0; trial < 100; trial++)
  stopwatchCost = Math.min(
    stopwatchCost,
    stopwatch(() => {}),
  );

function answer(chunk) {
  timers.push({ run: () => time(socket.data, chunk), at: now + 0.01, isOwn: true });
}

/** Makes timers of the calls of setTimeout, and counts them. */
function takeTimeouts() {
  let count = 0;
  while (asked.length) {
    const next = asked.indexOf(asked, 1);
    const call = asked.splice(0, next < 0 ? asked.length : next);
    const values = call.splice(3);
    const run = values.length ? call[1].bind.apply(call[1], [undefined].concat(values)) : call[1];
    timers.push({ run, at: now + call[2] / 1000 });
    count++;
  }
  return count;
}

function time(run, chunk) {
  shownTime[0] = now;
  const wasTurning = dutyOf(wheels[0]) || dutyOf(wheels[1]);
  // A loop is timed right beside each callback but the many edges, as the speed of a shared machine wanders.
  const seconds = stopwatch(run, chunk) - stopwatchCost;
  if (!watchesMemory && typeof chunk !== "object") loop = timeLoop(500);
  say(
    "event",
    now,
    seconds / loop,
    wasTurning || dutyOf(wheels[0]) || dutyOf(wheels[1]) ? 1 : 0,
    typeof chunk === "string" && chunk.indexOf("/progress") > 0 ? 1 : 0,
    typeof chunk === "object" ? 1 : 0,
    takeTimeouts(),
  );
  const said = socket.said;
  socket.said = "";
  if (said.charCodeAt(0) === 0x10) {
    if (watchesMemory) idle = process.memory().usage;
    answer(String.fromCharCode(0x20, 2, 0, 0));
    // The command ends with the robot's boot, which is the time of that answer.
    if (placing) answer(placing + E.toString(new Uint8Array(new Float64Array([now + 0.01]).buffer).reverse()));
  }
  if (said.charCodeAt(0) === 0xc0) answer(String.fromCharCode(0xd0, 0));
  if (watchesMemory && said.indexOf("driving") > 0) say("driving");
  if (said.indexOf("arrived") > 0) hasArrived = true;
}

function runTimersUntil(end) {
  for (;;) {
    let next = 0;
    for (let index = 1; index < timers.length; index++) if (timers[index].at < timers[next].at) next = index;
    const timer = timers[next];
    if (timer.at > end) return;
    moveUntil(timer.at);
    if (timer.every) timer.at += timer.every;
    else timers.splice(next, 1);
    if (timer.isOwn) timer.run();
    else time(timer.run);
  }
}

/** Chunks reach a program as ordinary strings in RAM, of at most 536 bytes. */
function receive(from, to) {
  for (let at = from; at < to; at += 536) {
    let chunk = "";
    for (let byte = at; byte < to && byte < at + 536; byte++) chunk += String.fromCharCode(traffic[byte]);
    time(socket.data, chunk);
  }
}

/** The loops of a call of whichever setTimeout there is. */
function timeTimeout() {
  const costs = [];
  while (costs.length < 51) {
    let made = 0;
    costs.push(stopwatch(() => (made = setTimeout(say, 1e6))) / timeLoop(500));
    if (!asked.splice(0).length) clearTimeout(made);
  }
  return costs.sort((a, b) => a - b)[25];
}

/** Timers that are due together run in one pass of the event loop, so the gaps between them are their dispatch. */
function finish(own) {
  const ownTimeout = timeTimeout();
  delete global.setTimeout;
  const timeout = timeTimeout() - ownTimeout;
  const count = 20;
  const costs = [];
  let began = 0;
  const first = () => {
    const busyUntil = realTime() + 0.002;
    while (realTime() < busyUntil);
    began = realTime();
  };
  const last = () => {
    if (costs.push((realTime() - began) / (count + 1) / timeLoop(500)) < 51) return;
    say("done", costs.sort((a, b) => a - b)[25], peak - own, process.memory().blocksize, peak - idle, timeout);
    quit();
  };
  realInterval(first, 1);
  for (let timer = 0; timer < count; timer++) realInterval(() => {}, 1);
  realInterval(last, 1);
}

function main(own) {
  takeTimeouts();
  if (!placing) timers.push({ run: takePicture, at: 0.01, every: body.frame, isOwn: true });
  for (let index = 0; index < times.length && !hasArrived; index++) {
    runTimersUntil(times[index]);
    moveUntil(times[index]);
    receive(index ? ends[index - 1] : 0, ends[index]);
  }
  for (let wait = 0; wait < (storage.read("cut") ? 30 : 120) && !hasArrived; wait++) runTimersUntil(now + 1);
  if (hasArrived) say("arrived");
  finish(own);
}

// Given as text, the firmware runs in the global scope. It runs from Storage for memory, as on a board, and from RAM
// for time, as this build reads its Storage through a file.
let beforeFirmware = 0;
realTimeout(() => {
  realTimeout(watchesMemory ? storage.read("firmware") : E.toFlatString(storage.read("firmware")), 0);
  realTimeout(() => main(beforeFirmware), 50);
  beforeFirmware = process.memory().usage;
}, 0);
