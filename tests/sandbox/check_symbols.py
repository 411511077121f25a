"""Fails if code outside runtime/modules/system calls something that reaches out of the process.

usage: check_symbols.py NM OBJECT_FILE...

sandbox_test.cpp goes through the native functions of that one folder. This is why no other needs going through.
The platform layer only passes calls on, so its functions count as the system's.
"""
import fnmatch
import re
import subprocess
import sys

REACHING = re.compile(r"""(__)?(
    f?open(at|dir)? | freopen | creat | tmpfile | mk[a-z]*temp | [fl]?x?stat(at|x|v?fs)? | f?access(at)? | glob
  | scandir | readlink(at)? | realpath | getcwd | f?chdir | chroot | (mk|rm)dir(at)? | mk(fifo|nod)(at)? | remove
  | rename(at2?)? | (un|sym)?link(at)? | [fl]?ch(mod|own)(at)? | f?truncate | p?(read|write)v? | dup[23]? | pipe2?
  | close | ioctl | fcntl | socket(pair)? | connect | bind | getaddrinfo | gethost\w+ | v?fork | clone | f?exec[lv]\w*
  | posix_spawnp? | system | popen | kill(pg)? | raise | signal | sigaction | alarm | setitimer | syscall
  | pthread_create | dlopen | (secure_)?getenv | (set|put|unset)env | environ
  | get(pw|gr)\w+ | set(re|res|e)?[ug]id | setlocale | setrlimit
  | longhand::platform::(files::(?!private_open_flags)|environment_|start_thread|SharedLibrary::Shared|FileLock
                          |take_standard_streams).*
  | std::(basic_([io]?fstream|filebuf)|filesystem::(?!__cxx11::path|path)|thread::_M_start).*
)(64)?(_2|_chk)?""", re.VERBOSE)

# Each use has been read. It is behind a power, or what it reads is not the script's to choose or to see.
KNOWN = {
    # These two need cache_bytecode.
    "import/full/cache": "files::close files::examine files::make_folder files::open files::remove_file files::seek",
    "import/full/code_key": "environment_value files::close files::examine files::make_folder files::open files::read",
    "import/full/site": "access getenv glob",  # Only the command looks for site-packages. Extensions need files.
    "import/importer": "files::current_folder files::examine files::read_whole",  # files
    "kernels": "environment_value",
    "crew": "start_thread",  # arithmetic_threads
    "embed/binding/stubs": "files::write_whole",  # Only where the host has said.
    "traceback/colours": "environment_value",
    "vm/threads": "start_thread",  # threads
    "modules/data/full/*": "SharedLibrary::SharedLibrary",  # The system's libraries, by fixed names.
}


def source_of(path):
    return "platform/" * ("/longhand_platform.dir/" in path) + re.sub(r".*\.dir/(\./)?|\.cpp\.o$", "", path)


def short_name(symbol):
    return re.sub(r"^longhand::platform::|[(\[].*", "", symbol)


def is_known(path, name):
    return path.startswith(("modules/system/", "platform/")) or any(
        fnmatch.fnmatchcase(path, pattern) and name in names.split() for pattern, names in KNOWN.items())


def main(nm, *files):
    objects = [name for name in files if name.endswith(".o")]
    listing = subprocess.run([nm, "-A", "-u", "-C", *objects], capture_output=True, text=True, check=True).stdout
    uses = {(source_of(path), short_name(found[2]))
            for path, symbol in re.findall(r"(?m)^(.*\.o): +U (.*)$", listing) if (found := REACHING.fullmatch(symbol))}
    assert ("modules/system/full/socket/socket", "socket") in uses and ("vm/threads", "start_thread") in uses, \
        "the listing was not understood"
    unknown = sorted(use for use in uses if not is_known(*use))
    for path, name in unknown:
        print(f"{path} uses {name}: guard it with a power, and then list it here")
    sys.exit(bool(unknown))


main(*sys.argv[1:])
