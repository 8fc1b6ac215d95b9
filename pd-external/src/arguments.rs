//! Creation arguments.

use crate::catalogue::Kind;
use crate::pd::sys::t_float;

/// Each inlet's first value, and a complaint if an argument had to be ignored.
/// An argument is a number, or the text of whatever else it is.
pub fn parse(kind: Kind, arguments: &[Result<t_float, String>]) -> (Vec<t_float>, Option<String>) {
    let inlets = kind.inlets();
    let mut values: Vec<t_float> = inlets.iter().map(|inlet| inlet.1 as t_float).collect();
    let mut faults = Vec::new();
    for ((value, (name, _)), argument) in values.iter_mut().zip(&inlets).zip(arguments) {
        match argument {
            Ok(number) => *value = *number,
            Err(symbol) => faults.push(format!("{name} must be a number, not '{symbol}'")),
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
        format!("{}; usage: [{} {}]", faults.join("; "), kind.name(), names.join(" "))
    });
    (values, complaint)
}
