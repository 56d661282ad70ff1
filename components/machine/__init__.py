"""What every lab of a process shares: the cores, the memory and the compilers."""
