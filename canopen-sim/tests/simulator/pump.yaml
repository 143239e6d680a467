version: 1
base: module.yaml
device: {profile: none}
communication: {bit_rates: [250, 500]}
