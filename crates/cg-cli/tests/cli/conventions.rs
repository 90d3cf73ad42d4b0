//! What all commands have in common.

use crate::{Finished, assert_refused, cg, command};

#[test]
fn the_help_of_every_command_has_an_example() {
    let help = cg(&["--help"]).stdout;
    let listing =
        help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<&str> = listing.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(names.contains(&"completions"), "{help}");
    for name in names.into_iter().filter(|name| !["", "help"].contains(name)) {
        let help = cg(&[name, "--help"]).stdout;
        let (_, examples) = help.split_once("Example").unwrap_or_else(|| panic!("{help}"));
        assert!(examples.contains(&format!("cg {name}")), "{help}");
    }
}

#[test]
fn an_unknown_command_is_bad_usage() {
    assert_refused(&["completion"], "completions");
}

#[test]
fn completions_name_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(cg(&["completions", shell, "--json"]).json()["script"].as_str().unwrap().contains("json"));
    }
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    for arguments in [&["completions", "bash"][..], &["completions", "bash", "--json"], &["--help"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Finished::from(command(arguments).stdout(writer).output().unwrap());
        assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
    }
}

#[test]
fn no_color_turns_colour_off_even_where_it_is_forced() {
    for arguments in [&["solve", "nothing"][..], &["--nothing"]] {
        let has_colour = |no_color: &str| {
            let run = command(arguments).env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color).output();
            run.unwrap().stderr.contains(&0x1b)
        };
        assert_eq!([has_colour(""), has_colour("1")], [true, false], "{arguments:?}");
    }
}
