use canopen_runtime::Node;

canopen_runtime::include_device!(pump);

fn misuse(node: Node<pump::Device>) {
    let _ = node.write(pump::FLOW, 1.5);
    let _ = node.write(pump::FLOW, 100_u32);
    let _ = node.write(pump::VALVE, 1);
    let _ = node.write(pump::FLOW, "100");
}

fn main() {}
