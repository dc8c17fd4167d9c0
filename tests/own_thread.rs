//! In a process of its own, since rayon's global pool can be started only once.

use doubler::code::Code;
use doubler::coder::Coder;
use doubler::plan::Stripe;
use doubler::planner::{Method, Request, plan};

#[test]
fn no_pool_is_started_unless_a_caller_asks_for_threads() {
    let code: Code = "DRC(9,6,3)".parse().unwrap();
    let coder = Coder::new(&code, 1 << 16).unwrap();
    let mut blocks = vec![vec![7; 1 << 20]; code.k()];
    blocks.extend(coder.encode(&blocks).unwrap());
    let request = Request { wanted: vec![0], target_rack: 0, rotation: 0, method: Method::Auto };
    let plan = plan(&Stripe::in_ideal_racks(&code, &[0]), &request).unwrap();
    assert!(coder.repair(&plan, &blocks, 0..1 << 20).unwrap() == blocks[..1]);

    assert!(rayon::ThreadPoolBuilder::new().build_global().is_ok(), "the pool is running");
}
