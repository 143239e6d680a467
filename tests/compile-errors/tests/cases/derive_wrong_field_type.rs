use canopen_runtime::Tpdo;

canopen_runtime::include_device!(pump);

#[derive(Tpdo)]
#[pdo(device = pump::Device)]
struct Layout {
    #[pdo(pump::FLOW)]
    flow: u16,
    #[pdo(pump::POSITION_ACTUAL_VALUE)]
    position: u32,
}

#[derive(Tpdo)]
#[pdo(device = pump::Device)]
struct BareNumber {
    #[pdo(pump::VALVE)]
    valve: i8,
}

#[derive(Tpdo)]
#[pdo(device = pump::Device)]
struct Part {
    #[pdo(pump::FLOW, bits = 8)]
    flow: i8,
}

fn main() {}
