use canopen_runtime::Rpdo;

canopen_runtime::include_device!(pump);

#[derive(Rpdo)]
#[pdo(device = pump::Device)]
struct Layout {
    #[pdo(pump::FLOW)]
    flow: u16,
    #[pdo(pump::COMMAND)]
    command: u16,
}

fn main() {}
