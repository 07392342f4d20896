# Five robots of one kind. docs/guides/first-fleet.md goes through it.
name: lab
broker: mqtt://192.168.1.10:1883 # the laptop's address on the robots' Wi-Fi
wifi: { name: "Robots" } # its password is in GIVEWAY_WIFI_PASSWORD
map: { size: [3, 2] }
defaults:
  board: esp32
  driver: drv8833
  position: camera
  radius: 0.1 # from midway between the wheels to the body's farthest point
  margin: 0.04
  maxSpeed: 0.2
  wheelDiameter: 0.065
  track: 0.13
  markerHeight: 0.08 # of the marker on its top, above the floor
robots:
  - { id: r1, start: [0.4, 0.3] }
  - { id: r2, start: [0.4, 0.65] }
  - { id: r3, start: [0.4, 1] }
  - { id: r4, start: [0.4, 1.35] }
  - { id: r5, start: [0.4, 1.7] }
