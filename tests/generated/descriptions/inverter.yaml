version: 1
name: inverter
device: {profile: 402}
standard:
  0x6040..0x6042:
  0x6044:
