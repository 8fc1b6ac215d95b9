//! Creation arguments.

use crate::catalogue::Kind;
use crate::pd::Argument;
use crate::sys::Float;

/// Each inlet's first value, and a complaint if an argument had to be ignored.
pub fn parse(kind: Kind, arguments: &[Argument]) -> (Vec<Float>, Option<String>) {
    let inlets = kind.inlets();
    let mut values: Vec<Float> = inlets.iter().map(|inlet| inlet.1 as Float).collect();
    let mut faults = Vec::new();
    for ((value, (name, _)), argument) in values.iter_mut().zip(&inlets).zip(arguments) {
        match argument {
            Argument::Number(number) => *value = *number,
            Argument::Name(symbol) => {
                faults.push(format!("{name} must be a number, not '{}'", symbol.text()))
            }
        }
    }
    if arguments.len() > inlets.len() {
        faults.push(format!(
            "{} arguments, but it takes at most {}",
            arguments.len(),
            inlets.len()
        ));
    }
    let complaint = (!faults.is_empty()).then(|| {
        let names: Vec<&str> = inlets.iter().map(|inlet| inlet.0.as_str()).collect();
        let table = if kind.takes_table() { " table" } else { "" };
        format!("{}; usage: [{}{table} {}]", faults.join("; "), kind.name(), names.join(" "))
    });
    (values, complaint)
}
