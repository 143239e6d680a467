use canopen_runtime::cia402::Statusword;
use canopen_runtime::{Node, Rpdo, Tpdo, Transmission, standard};

canopen_runtime::include_device!(twin_drive);

#[derive(Tpdo)]
#[pdo(standard)]
struct Missing(#[pdo(standard::TORQUE_ACTUAL_VALUE)] i16);

#[derive(Tpdo)]
#[pdo(standard)]
struct NotMappable(#[pdo(standard::QUICK_STOP_OPTION)] i16);

#[derive(Tpdo)]
#[pdo(standard)]
struct Wider(#[pdo(standard::VELOCITY_ACTUAL_VALUE)] i32);

#[derive(Tpdo)]
#[pdo(standard)]
struct WiderPart(#[pdo(standard::VELOCITY_ACTUAL_VALUE, bits = 24)] i32);

#[derive(Rpdo)]
#[pdo(standard)]
struct Backwards(#[pdo(standard::POSITION_ACTUAL_VALUE)] i32);

#[derive(Tpdo)]
#[pdo(standard)]
struct Status<const AXIS: u8>(#[pdo(standard::STATUSWORD)] Statusword);

#[derive(Tpdo)]
#[pdo(standard)]
struct Long(
    #[pdo(standard::STATUSWORD)] Statusword,
    #[pdo(standard::ERROR_REGISTER)] u8,
    #[pdo(padding = 8)] (),
    #[pdo(standard::POSITION_ACTUAL_VALUE)] i32,
);

fn misuse(node: Node<twin_drive::Device>) {
    let _ = node.subscribe::<Missing>(1, Transmission::EverySync);
    let _ = node.subscribe::<NotMappable>(1, Transmission::EverySync);
    let _ = node.subscribe::<Wider>(1, Transmission::EverySync);
    let _ = node.subscribe::<WiderPart>(1, Transmission::EverySync);
    let _ = node.publish::<Backwards>(1, Transmission::EverySync);
    let _ = node.subscribe::<Status<3>>(1, Transmission::EverySync);
    let _ = node.subscribe::<Long>(1, Transmission::EverySync);
}

fn main() {}
