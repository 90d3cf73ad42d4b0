//! One set of results, saved in many ways.

use cg_profile::{Input, Reader, Role, Rules};

use crate::{assert_is_sample, assert_warns, read, steps};

pub(crate) const LONG: &str = "problem,n,solver,status,time\np,2,FR,converged,1234\np,2,Moré,converged,617\n\
    p,1000,FR,converged,3\np,1000,Moré,converged,4.5\nq,2,FR,max-iterations,1\nq,2,Moré,converged,8\n";
pub(crate) const WIDE: &str = "problem,n,FR,Moré\np,2,1234,617\np,1000,3,4.5\nq,2,F,8\n";
pub(crate) const TWO_ROWS: &str = "Table 2\nNo.,Function,Dim,FR,,Moré,\n,,,NOI,CPU,NOI,CPU\n1,p,2,1234,1,617,1\n2,,1000,3,1,4.5,1\n3,q,2,F,F,8,1\n";
pub(crate) const JSON: &str = r#"{"problem": "p", "n": 2, "solver": "FR", "success": true, "nit": 1234}
{"solver": "Mor\u00e9", "problem": "p", "n": 2, "success": true, "nit": 617}

{"problem": "p", "n": 1000, "solver": "FR", "success": true, "nit": 3, "x": [1, {"NaN": "\" NaN"}]}
{"Problem": "p", "n": 1e3, "solver": "Moré", "success": true, "nit": "4.5"}
{"problem": "q", "n": 2, "solver": "FR", "success": false, "nit": NaN, "f": -Infinity}
{"problem": "q", "n": 2, "solver": "Moré", "success": true, "nit": 8}"#;
pub(crate) const PERPROF: &str = "---\nalgname: FR\nsuccess: [converged, ok]\nfree_format: True\ncol_time: 4\n\
    mintime: 3\nmaxtime: 2e3\n---\np2 converged x 1234\n\np1000 ok x 0\nq converged x 2000\n";

#[test]
fn tables_read_alike_however_they_are_saved() {
    for clean in [LONG, WIDE] {
        let (header, body) = clean.split_once('\n').unwrap();
        let european = clean.replace(',', ";").replace('.', ",");
        let each_line = |change: &dyn Fn(&str) -> String| clean.lines().map(change).collect::<String>();
        for text in [
            clean.to_owned(),
            format!("\u{feff}{}", clean.replace('\n', "\r\n")),
            european.replace("1234", "1.234").replace("1000", "1.000"),
            european.replace("1234", "1\u{a0}234,0"),
            format!("sep=;\n{european}"),
            clean.replace("1234", "\"1,234\"").replace("617", "6.17D+2"),
            clean.replace(',', "\t"),
            clean.replace(',', " , "),
            clean.replace(',', "   "),
            format!("Results, March 2024,,\nProblem,all\n\n{clean},,,\n\nRun on a laptop\n"),
            format!("# a comment\n{header}\n{}", body.replace("\nq", &format!("\n\n# more\n{header}\nq"))),
            format!("{header}\n,(count),(s)\n{body}"),
            clean
                .replace("problem,n", "Test Function,DIM")
                .replace("solver,status,time", "Method,Exit flag,CPU (s)"),
            each_line(&|line| format!(",{line},,\n")),
            each_line(&|line| format!("\"{}\"\n", line.replace(',', "\",\""))),
            each_line(&|line| format!("| {} |\n", line.replace(',', " | "))).replacen(
                '\n',
                "\n|---|--:|\n",
                1,
            ),
        ] {
            assert_is_sample(read(Reader::new(), text.as_str()), &text);
        }
        assert_is_sample(
            read(Reader::new(), clean.chars().map(|c| c as u8).collect::<Vec<_>>()),
            "Windows-1252",
        );
    }
}

#[test]
fn every_common_mark_of_failure_is_one() {
    for mark in
        ["F", "fail", "FAILED", "-", "–", "---", "NaN", "", " ", "Inf", "#N/A", "n/a", "***", ">1000", "-1"]
    {
        assert_is_sample(read(Reader::new(), WIDE.replace(",F,", &format!(",{mark},"))), mark);
        assert_is_sample(
            read(Reader::new(), LONG.replace("max-iterations,1", &format!("converged,{mark}"))),
            mark,
        );
    }
    for status in
        ["F", "fail", "-", "NaN", "", "not converged", "false-convergence", "line-search-failed", "odd"]
    {
        assert_is_sample(read(Reader::new(), LONG.replace("max-iterations", status)), status);
    }
}

#[test]
fn other_shapes_of_table_read_alike() {
    for text in [
        TWO_ROWS,
        JSON,
        &format!("```json\n[\n{}\n]\n```", JSON.replace("}\n", "},\n")),
        ",FR,Moré\na,1234,617\nb,3,4.5\nc,,8\nTotal,1237,629.5\n",
        "Unnamed: 0,name,FR,Moré,Notes\n0,a,1234,617,hard\n1,b,3,4.5,\n2,c,,8,\n",
        "problem,FR_iter,FR_cpu,NOI (Moré),time (Moré)\na,1234,1,617,1\nb,3,1,4.5,1\nc,F,F,8,1\n",
        &LONG.replace(",status", "").replace(",converged", "").replace(",max-iterations,1", ","),
        &LONG.replace("status", "solved").replace("converged", "1").replace("max-iterations", "0"),
        &LONG.replace("1000", "10x10").replace("converged", "Converged."),
    ] {
        assert_is_sample(read(Reader::new(), text), text);
    }
}

#[test]
fn a_solver_whose_name_is_also_a_title_keeps_its_column() {
    let table = read(Reader::new(), "problem,F,NR,CG\np,1,2,3\n").unwrap();
    assert_eq!(table.solvers().collect::<Vec<_>>(), ["F", "NR", "CG"]);
    assert_warns(Rules::new(), &read(Reader::new(), "problem,M,N,O\np,1,2,3\n").unwrap(), "`N`");
}

#[test]
fn files_join_by_name_whatever_their_format_and_order() {
    let files =
        |files: [(&str, &str); 2]| Reader::new().read(files.map(|(name, text)| Input::bytes(name, text)));
    let other = "#Name Moré\nq c 8\np1000 c 4.5\np2 c 617\n";
    assert_is_sample(files([("a.txt", PERPROF), ("b.txt", other)]), "perprof-py");
    let (fr, more) = ("problem,iter\na,1234\nb,3\n", "NOI;Function;Status\n8;c;ok\n4,5;b;ok\n617;a;ok\n");
    assert_is_sample(files([("FR.csv", fr), ("Moré.csv", more)]), "a file for each solver");
    let twice = files([("a.txt", other), ("b.txt", other)]).unwrap_err().to_string();
    assert!(twice.starts_with("b.txt") && twice.contains("a.txt:2"), "{twice}");
    let twice = files([("a.csv", LONG), ("b.csv", WIDE)]).unwrap_err().to_string();
    assert!(twice.starts_with("b.csv:2") && twice.contains("a.csv:2"), "{twice}");
    let units = ["time (s)", "time [ms]"].map(|title| LONG.replace("time", title));
    assert!(files([("a", &units[0]), ("b", &units[1])]).unwrap_err().to_string().contains("different units"));
}

#[test]
fn a_perprof_success_word_is_matched_whole_and_infeasible_rows_can_fail() {
    let text =
        "---\nsuccess: converged\n---\na d 1 0 0 0\nb converged 1 0 0 0\nc converged 1 0 1e-2 0\nd d 0\n";
    let height = |reader| steps(Rules::new(), &read(reader, text).unwrap())[0][0][1];
    assert_eq!((height(Reader::new()), height(Reader::new().max_infeasibility(1e-4))), (0.5, 0.25));
}

#[test]
fn the_records_of_a_study_are_read_under_any_metric() {
    let text = "problem,n,start,solver,status,iterations,f_evaluations,g_evaluations,time,f,gradient_norm\n\
        p,2,-1.2;1,'=1+1,converged,10,30,20,1.5e-5,0,1e-9\np,2,-1.2;1,\"b(u=1,v=2)\",converged,20,90,80,7.5e-5,0,0\n";
    for (metric, ratio) in [("iter", 2.0), ("NOF", 3.0), ("g_evaluations", 4.0), ("cpu", 7.5e-5 / 1.5e-5)] {
        let table = read(Reader::new().metric(metric), text).unwrap();
        assert_eq!(table.solvers().collect::<Vec<_>>(), ["=1+1", "b(u=1,v=2)"]);
        assert_eq!(steps(Rules::new(), &table)[1][1], [ratio, 1.0]);
    }
    let table = read(Reader::new(), text).unwrap();
    assert_eq!((table.metric(), table.other_metrics().len()), ("iterations", 3));
}

#[test]
fn several_columns_can_name_the_solver() {
    let reader = Reader::new().column(Role::Solver, "beta").column(Role::Solver, "search");
    let table = read(reader, "problem,beta,search,iter\np,fr,exact,1\np,fr,wolfe,2\n").unwrap();
    assert_eq!(table.solvers().collect::<Vec<_>>(), ["fr/exact", "fr/wolfe"]);
}

#[test]
fn a_key_that_first_appears_late_in_json_is_read() {
    let early: String = (0..150).map(|k| format!("{{\"problem\": \"p{k}\", \"A\": 1}}\n")).collect();
    for (key, name) in [("B", "B"), (r#"x\"A"#, "x\"A"), ("b:A", "b:A")] {
        let table = read(Reader::new(), format!("{early}{{\"problem\": \"q\", \"{key}\"\n : 2}}")).unwrap();
        assert_eq!(table.solvers().collect::<Vec<_>>(), ["A", name]);
    }
    assert_eq!(read(Reader::new(), early.as_str()).unwrap().runs(), 150);
    let error = read(Reader::new(), early + "{\"A\": }").unwrap_err();
    assert!(error.to_string().starts_with("r.csv:151: not valid JSON"), "{error}");
}
