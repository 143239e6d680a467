use canopen_runtime::Node;

canopen_runtime::include_device!(pump);

fn misuse(node: Node<pump::Device>) {
    let _ = node.read(pump::COMMAND);
}

fn main() {}
