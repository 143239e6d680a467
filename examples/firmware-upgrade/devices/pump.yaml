# Keeps the Rust names of earlier firmware as deprecated aliases.
# Written by `canopenctl diff --keep-names`.
version: 1
base: "pump-2.eds"

correct:
  0x2000:
    aliases: ["SPEED"]
