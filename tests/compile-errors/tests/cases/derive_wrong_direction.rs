use canopen_runtime::{Rpdo, Tpdo, cia402::Controlword};

canopen_runtime::include_device!(pump);

#[derive(Rpdo)]
#[pdo(device = pump::Device)]
struct Command {
    #[pdo(pump::FLOW)]
    flow: u16,
    #[pdo(pump::DRY)]
    dry: bool,
}

#[derive(Tpdo)]
#[pdo(device = pump::Device)]
struct Feedback {
    #[pdo(pump::FLOW)]
    flow: u16,
    #[pdo(pump::CONTROLWORD)]
    control: Controlword,
}

fn main() {}
