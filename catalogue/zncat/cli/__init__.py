"""The `zncat` command. Commands import the API when they run, which keeps `--help` quick."""

# Each command's module. Only the one that is asked for is loaded, which keeps a search quick.
COMMANDS = {
    **dict.fromkeys(("search", "show", "export", "plot", "scan"), "searching"),
    **dict.fromkeys(("build", "models", "check"), "modelling"),
    **dict.fromkeys(("refresh", "bounds"), "limits"),
    **dict.fromkeys(("nucleon", "baryons", "reproduce"), "calculators"),
    **dict.fromkeys(("serve", "db"), "operating"),
}
