//! The machine that is measured: as many drives as I/O modules, on a bus that is about half full.

/// The file for that many nodes, at `kbit` kbit/s.
pub fn text(nodes: u32, kbit: u32) -> String {
    let (cycle, folder) = (nodes * 500 / kbit, env!("CARGO_MANIFEST_DIR"));
    let mut text = format!(
        "version: 1
machine: of_{nodes}
bus: {{bit_rate: {kbit}, cycle: {cycle}ms, heartbeat: {}ms}}
defaults:
  drive:
    device: tmcm-1240
    settings: {{limit_switches: 3}}
    axis: {{max_velocity: 600rpm, max_acceleration: 6000rpm/s, modes: [csp]}}
  io:
    device: '{folder}/io.yaml'
    inputs: {{sensor: {{entry: 0x6000:1, bit: 0}}}}
    outputs: {{valve: {{entry: 0x6200:1, bit: 0}}}}
nodes:
",
        100_000 / kbit
    );
    for id in 1..=nodes {
        let kind = ["io", "drive"][id as usize % 2];
        text += &format!("  n{id}: {{like: {kind}, id: {id}}}\n");
    }
    text
}
