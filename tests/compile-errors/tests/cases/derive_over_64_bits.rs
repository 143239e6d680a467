use canopen_runtime::Tpdo;

canopen_runtime::include_device!(pump);

#[derive(Tpdo)]
#[pdo(device = pump::Device)]
struct Layout {
    #[pdo(pump::FLOW)]
    flow: u16,
    #[pdo(pump::POSITION_ACTUAL_VALUE)]
    position: i32,
    #[pdo(pump::SWITCHES)]
    switches: pump::Switches,
    #[pdo(pump::DRY)]
    dry: bool,
}

fn main() {}
