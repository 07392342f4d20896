version: 1
name: lab
broker: mqtt://robots.invalid:1884
wifi: { name: 'Café "lab"', password: "pässword'\\" }
telnet: true
trackerDelay: 0.15
map: { size: [2.2, 1] }
defaults: { radius: 0.08, margin: 0.05, maxSpeed: 0.2, maxAccel: 0.35, maxTurnRate: 1.8, latency: 0.4 }
robots:
  - id: r1
    port: tcp://r1.invalid:23
    board: esp32
    driver: tb6612fng
    position: both
    left: { pins: [25, 26, 27], encoder: 34, reversed: true, deadBand: 0.25, topSpeed: 0.55 }
    right: { pins: [18, 19, 21], encoder: 35, deadBand: 0.15, topSpeed: 0.65 }
    standby: 23
    pwmFrequency: 8000
    wheelDiameter: 0.07
    slots: 40
    track: 0.12
    motorLag: 0.12
  - { id: r2, board: linux, position: encoders, start: [0.3, 0.5], heading: 0.1, radius: 0.07 }
