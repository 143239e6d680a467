use canopen_runtime::Node;

canopen_runtime::include_device!(every_type);

fn misuse(node: Node<every_type::Device>) {
    let _ = node.axis();
}

fn main() {}
