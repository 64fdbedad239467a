"""How close a bound comes to failing: cases built by hand, and cases computed by cone programs."""
