//! Files kept in Git LFS. The tests lay out pointers and objects as Git LFS does, so it need not be installed.

use std::{fs, path::Path};

use bom_core::{Disk, Files, Memory, Source, lfs::same_contents};
use bom_project::Revision;
use sha2::{Digest, Sha256};

use crate::sandbox::Sandbox;

const SHEET: &str = "Name,Qty\nBolt,7\n";

fn pointer(contents: impl AsRef<[u8]>) -> String {
    let (id, size) = (base16ct::lower::encode_string(&Sha256::digest(&contents)), contents.as_ref().len());
    format!("version https://git-lfs.github.com/spec/v1\noid sha256:{id}\nsize {size}\n")
}

fn object(storage: &str, contents: impl AsRef<[u8]>) -> String {
    let id = base16ct::lower::encode_string(&Sha256::digest(contents));
    format!("{storage}/objects/{}/{}/{id}", &id[..2], &id[2..4])
}

fn committed_pointer() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", pointer(SHEET)).commit();
    sandbox
}

#[test]
fn no_reader_takes_a_pointer_for_the_file() {
    let sandbox = Sandbox::new();
    for name in ["p.csv", "p.xlsx", "p.ods", "p.md", "p.json", "p.bommm", "p.blt"] {
        sandbox.write(name, pointer(SHEET)).fails(&format!("bom list {name}"), 1, &[name, "git lfs pull"]);
    }
    sandbox.write("m.bommm", r#"include "p.bommm"  use "p.xlsx" as p  top = p:p"#);
    sandbox.fails("bom list m.bommm", 1, &["`p.bommm`: it is a Git LFS pointer"]);
    sandbox.write("examples/storage-server/parts/270/270-0008.json", pointer("{}"));
    sandbox.fails("bom list examples/storage-server", 1, &["Git LFS pointer"]);
    let in_memory = Memory::from_iter([("p.csv", pointer(SHEET))]);
    assert!(Source::read(&in_memory, Path::new("p.csv")).unwrap_err().message().contains("Git LFS"));
}

#[test]
fn odd_pointers_are_named_too() {
    let (sandbox, sound) = (Sandbox::new(), pointer(SHEET));
    for (text, said) in [
        (format!("\u{feff}{}", sound.replace('\n', "\r\n")), "git lfs pull"),
        (sound.replace("git-lfs.github", "hawser.github"), "git lfs pull"),
        (sound.replace("sha256:", "sha256:../"), "damaged Git LFS pointer"),
        (format!("{sound}=======\nsize 3\n"), "damaged Git LFS pointer"),
        (sound.replace("oid", "ext-0-crypt sha256:00\noid"), "LFS extension"),
    ] {
        sandbox.write("p.csv", text).fails("bom list p.csv", 1, &[said]);
    }
    sandbox.write("p.csv", "Name,Qty\nversion https://git-lfs.github.com/spec/v1,2\n").ok("bom list p.csv");
}

#[test]
fn a_revision_reads_only_a_sound_object() {
    let (sandbox, list, stored) = (committed_pointer(), "bom list p.csv --rev HEAD", object(".git/lfs", SHEET));
    sandbox.fails(list, 1, &["Git LFS object that this clone lacks"]);
    sandbox.write(&stored, "Name,Qty\n").fails(list, 1, &["Git LFS", "9 bytes, not 16"]);
    sandbox.write(&stored, SHEET.replace('7', "8")).fails(list, 1, &["Git LFS", "checksum"]);
    assert_eq!(sandbox.write(&stored, SHEET).counts("p.csv --rev HEAD"), "Bolt=7");
    sandbox.edit("p.csv", "size 16", "size 999999999999").commit().fails(list, 1, &["Git LFS", "256 MiB"]);
}

#[test]
fn the_work_tree_stands_in_for_a_missing_object_only_if_it_is_the_same() {
    let sandbox = committed_pointer();
    sandbox.write("p.csv", SHEET).ok("bom diff p.csv --exit-code");
    sandbox.edit("p.csv", "7", "8").fails("bom diff p.csv", 1, &["Git LFS", "old side"]);
}

#[test]
fn objects_are_found_wherever_git_lfs_keeps_them() {
    let sandbox = committed_pointer();
    sandbox.write(&object(".git/lfs", SHEET), SHEET).ok("git worktree add --quiet linked");
    sandbox.ok("git clone --quiet --shared . borrower");
    assert_eq!(sandbox.counts("linked/p.csv --rev HEAD"), "Bolt=7");
    assert_eq!(sandbox.counts("borrower/p.csv --rev HEAD"), "Bolt=7");

    fs::rename(sandbox.path(".git/lfs"), sandbox.path(".git/large")).unwrap();
    for storage in [Path::new("large"), &sandbox.path(".git/large")] {
        assert!(sandbox.command("git config lfs.storage").arg(storage).status().unwrap().success());
        assert_eq!(sandbox.counts("linked/p.csv --rev HEAD"), "Bolt=7");
    }
}

#[test]
fn a_submodule_has_objects_of_its_own() {
    let sandbox = Sandbox::new();
    sandbox.write("m.bommm", r#"use "lib/p.csv" as p  top = 2 * p:p"#).write("lib/p.csv", pointer(SHEET));
    sandbox.commit_in("lib").add_submodule(".", "lib").write(&object(".git/modules/lib/lfs", SHEET), SHEET).commit();
    assert_eq!(sandbox.counts("m.bommm --rev HEAD"), "p:Bolt=14");
    sandbox.ok("git mv lib moved");
    assert_eq!(sandbox.counts("m.bommm --rev HEAD"), "p:Bolt=14");
}

#[test]
fn a_build_ships_the_geometry_and_never_its_pointer() {
    let (sandbox, name) = (Sandbox::new(), "examples/standard-parts/freecad/fasteners/washer.fcstd");
    let (geometry, build) =
        (fs::read(sandbox.path(name)).unwrap(), "bom-bolts build examples/standard-parts --backend freecad");
    sandbox.write(name, pointer(&geometry)).commit();
    sandbox.fails(&format!("{build} -o out"), 1, &["washer.fcstd", "Git LFS"]);
    sandbox.fails(&format!("{build} -o out --rev HEAD"), 1, &["washer.fcstd", "Git LFS"]);
    sandbox.write(&object(".git/lfs", &geometry), &geometry).ok(&format!("{build} -o out --rev HEAD"));
    let manifest = sandbox.read("out/.bom-build");
    let shipped = manifest.lines().find(|path| path.ends_with("washer.fcstd")).unwrap();
    assert_eq!(fs::read(sandbox.path("out").join(shipped)).unwrap(), geometry);
}

#[test]
fn a_specification_in_lfs_is_unchanged_in_a_clean_tree() {
    let (sandbox, check) = (Sandbox::new(), "bom-joyent check examples/storage-server --against HEAD --strict");
    let file = "examples/storage-server/parts/410/410-0001.md";
    sandbox.write(file, pointer("one")).commit();
    for is_stored in [false, true] {
        if is_stored {
            sandbox.write(&object(".git/lfs", "one"), "one");
        }
        for same in [pointer("one"), "one".into()] {
            sandbox.write(file, same).ok(check);
        }
        for edited in [pointer("two"), "two".into()] {
            sandbox.write(file, edited).fails(check, 1, &["410-0001.md"]);
            assert!(!sandbox.run(check).err.contains("cannot be compared"));
        }
    }
}

#[test]
fn pointers_are_compared_without_their_contents() {
    let sandbox = committed_pointer();
    let path = sandbox.path("p.csv");
    let past = Revision::open(&path, "HEAD").unwrap().read(&path);
    for (present, is_same) in [(pointer(SHEET), true), (SHEET.into(), true), (pointer("x"), false), ("x".into(), false)]
    {
        sandbox.write("p.csv", present);
        assert_eq!(same_contents(&Disk.read(&path), &past), Some(is_same));
    }
}
