"""`auto`: presolve, whatever is quick, and then all the engines that suit the rest, in turns."""
