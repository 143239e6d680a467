use canopen_runtime::Node;

canopen_runtime::include_device!(pump);
canopen_runtime::include_device!(old_pump);
canopen_runtime::include_device!(plain_drive);

fn misuse(node: Node<pump::Device>) {
    let _ = node.read(plain_drive::TRIM);
    let _ = node.write(old_pump::FLOW, 100);
    let _ = node.apply(old_pump::presets::GENTLE);
    let _ = node.subscribe_default::<plain_drive::Tpdo1>();
}

fn main() {}
