"""What `?` shows on each screen."""

from tui.view.dialogs import Entries

RUN: dict[str, Entries] = {
    "Keys": (
        ("↑ ↓ j k", "Move. Also PgUp, PgDn, Home, the wheel, and a click."),
        ("End", "Go to the last row. Among the zeros, keep to the newest."),
        ("tab ← →", "Go to the other table."),
        ("enter", "Inspect the selected row on the whole screen."),
        ("d", "Double the digits of the selected zero."),
        ("y", "Copy its index, or else all its digits. This works over ssh."),
        ("e", "Export all that is proved so far, as JSON."),
        ("p", "Pause, or go on. The clock and the timeout stand still."),
        ("c", "Cancel the search. What is proved is stored."),
        ("r", "Resume a search that has stopped."),
        ("q  ctrl-c", "Leave: store the search, and print the result."),
    ),
    "Interpolants": (
        ("ℓ", "f_ℓ(x) interpolates u(Nx + ℓ), where N is the period."),
        ("factor", "whole, trying (to factor), or split into the factors below."),
        ("left", "The open discs' Newton count: at most so many more zeros."),
        ("refiner", "7^14: the widest open disc has 14 digits. lift: to --digits."),
        ("enumerator", "The height to which indices are searched, or the one on test."),
    ),
    "Zeros": (
        ("index", "Nx + ℓ, once proved rational. Otherwise it is unidentified."),
        ("x", "The last digits in base p, units last; or the exact value."),
    ),
    "Classes, in a search for integer zeros": (
        ("bound", "No zero lies beyond it, except those that are listed."),
        ("primes", "The primes whose p-adic zeros confine the integer ones."),
        ("left", "The residue classes that those primes leave."),
    ),
}

HOME: dict[str, Entries] = {
    "Keys": (
        ("tab", "Go to the next field or list. A click does too."),
        ("enter", "Search, run the selected example, or open the selected run."),
        ("← →", "Choose the problem."),
        ("r", "Resume the selected run."),
        ("x  delete", "Delete the selected run."),
        ("esc", "In a run, store it and come back here."),
        ("ctrl-q", "Leave. Outside the fields, q does too."),
    ),
    "A sequence": (
        ("numbers", "1 1 1; 0 1 1 (coefficients, newest first; then initial values)"),
        ("recurrence", "a(n) = 2a(n-1) - a(n-3), a(0) = 0, a(1) = 1, a(2) = 5"),
        ("closed form", "(2^n - n - 5)^2"),
        ("name", "Tribonacci"),
        ("other", "A generating function, the name of a file, or any problem as JSON."),
    ),
    "The prime": (
        ("auto", "The split prime if it is below 10^6, or else the cheapest prime."),
        ("split", "The least prime modulo which the roots are distinct and rational."),
        ("7", "That prime."),
    ),
}

BATCH: dict[str, Entries] = {
    "Keys": (
        ("↑ ↓  tab", "Move in the tables, and between them."),
        ("p", "Pause, or go on. The problems that have begun finish."),
        ("c", "Cancel the batch. The same command goes on from there."),
        ("q  ctrl-c", "Cancel it and leave."),
    ),
    "Figures": (
        ("results", "Those written so far. They are written in the order of the input."),
        ("mean s", "Over the complete problems, as are the primes and the zeros."),
    ),
}
