pub fn run(_: f64, _: Option<std::path::PathBuf>) -> anyhow::Result<()> {
    Ok(())
}
