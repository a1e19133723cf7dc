"""From a code to the parameters and tables of a core. Knows no simulator."""
