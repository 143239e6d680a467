use canopen_runtime::Node;

canopen_runtime::include_device!(pump);

fn misuse(node: Node<pump::Device>) {
    let _ = node.subscribe_default::<pump::Rpdo1>();
    let _ = node.publish_default::<pump::Compact>();
}

fn main() {}
