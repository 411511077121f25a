//! The same host in Rust, through its foreign-function interface:
//!
//!     rustc host.rs -C link-args="$(pkg-config --libs longhand-c) -lc"
use std::ffi::{CStr, CString};
use std::os::raw::{c_char, c_int, c_void};
use std::ptr::{null, null_mut};

enum Interpreter {}
enum Value {}
type Function = unsafe extern "C" fn(*mut Interpreter, *const *mut Value, usize, *mut c_void) -> *mut Value;

extern "C" {
    fn longhand_create(options: *const c_void) -> *mut Interpreter;
    fn longhand_destroy(py: *mut Interpreter);
    fn longhand_limit(py: *mut Interpreter, max_steps: u64, timeout: f64) -> c_int;
    fn longhand_exec(py: *mut Interpreter, source: *const c_char, filename: *const c_char) -> c_int;
    fn longhand_eval(py: *mut Interpreter, expression: *const c_char) -> *mut Value;
    fn longhand_register(
        py: *mut Interpreter,
        name: *const c_char,
        function: Function,
        data: *mut c_void,
        release: Option<unsafe extern "C" fn(*mut c_void)>,
    ) -> c_int;
    fn longhand_raise(type_name: *const c_char, message: *const c_char) -> *mut Value;
    fn longhand_from_int(py: *mut Interpreter, number: i64) -> *mut Value;
    fn longhand_to_int(value: *const Value, number: *mut i64) -> c_int;
    fn longhand_to_text(value: *const Value, size: *mut usize) -> *const c_char;
    fn longhand_release(value: *mut Value);
    fn longhand_error_type() -> *const c_char;
    fn longhand_error_message() -> *const c_char;
    fn longhand_error_line() -> c_int;
}

fn to_c(text: &str) -> CString {
    CString::new(text).expect("text for C has no zero inside")
}

unsafe fn from_c(text: *const c_char) -> String {
    CStr::from_ptr(text).to_string_lossy().into_owned()
}

unsafe extern "C" fn scale(py: *mut Interpreter, arguments: *const *mut Value, count: usize, _: *mut c_void) -> *mut Value {
    let mut number = 0;
    if count != 1 {
        return longhand_raise(to_c("TypeError").as_ptr(), to_c("scale() takes one argument").as_ptr());
    }
    if longhand_to_int(*arguments, &mut number) != 0 {
        return null_mut();
    }
    if !(-1000..=1000).contains(&number) {
        return longhand_raise(to_c("ValueError").as_ptr(), to_c("too far to scale").as_ptr());
    }
    longhand_from_int(py, 2 * number)
}

unsafe fn evaluate(py: *mut Interpreter, expression: &str) -> Result<String, String> {
    let value = longhand_eval(py, to_c(&format!("str({})", expression)).as_ptr());
    if value.is_null() {
        let (kind, message) = (from_c(longhand_error_type()), from_c(longhand_error_message()));
        return Err(format!("{}, line {}: {}", kind, longhand_error_line(), message));
    }
    let text = from_c(longhand_to_text(value, null_mut()));
    longhand_release(value);
    Ok(text)
}

fn main() {
    unsafe {
        let py = longhand_create(null());
        assert_eq!(longhand_limit(py, 100_000, 0.0), 0);
        assert_eq!(longhand_register(py, to_c("scale").as_ptr(), scale, null_mut(), None), 0);
        assert_eq!(longhand_exec(py, to_c("def power(n):\n    return scale(n) ** 20").as_ptr(), null()), 0);
        for expression in ["power(21)", "power('many')", "power(5000)", "sum(range(10**12))"] {
            println!("{}", evaluate(py, expression).unwrap_or_else(|failure| failure));
        }
        longhand_destroy(py);
    }
}
