"""From the kernels to linked libraries, when the wheel is built. At run time, only `library`."""
