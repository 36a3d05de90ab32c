//! What benches/terms.ts times. No released wasm has it.

use contractum::workload::Workload;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Workloads(Vec<Workload>);

#[wasm_bindgen]
impl Workloads {
    #[wasm_bindgen(constructor)]
    pub fn new(terms: Vec<String>) -> Result<Workloads, String> {
        let read = terms.iter().map(|term| Workload::read(term).map_err(|fault| fault.message));
        Ok(Workloads(read.collect::<Result<_, _>>()?))
    }

    /// Normalises every term, and gives the steps taken in all.
    pub fn run(&self, counts: bool) -> f64 {
        self.0.iter().filter_map(|term| term.normalise(counts)).map(|(_, steps)| steps as f64).sum()
    }

    pub fn digests(&self) -> Vec<u32> {
        self.0.iter().filter_map(|term| term.normalise(false)).map(|(normal, _)| normal.digest()).collect()
    }
}
