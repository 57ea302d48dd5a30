/* The processor's floating-point flags. Solvers meet NaN and infinity on purpose, and NumPy would
   take the flags that they set for its own. */

#ifdef __x86_64__
unsigned read_flags(void) { return __builtin_ia32_stmxcsr(); }
/* Writing is slow, and seldom needed. */
void write_flags(unsigned flags) { if (flags != read_flags()) __builtin_ia32_ldmxcsr(flags); }
#else
unsigned read_flags(void) { return __builtin_arm_rsr64("fpsr"); }
void write_flags(unsigned flags) { __builtin_arm_wsr64("fpsr", flags); }
#endif

#ifdef _WIN32
int _fltused; /* code with floating point refers to it, and the C runtime is not linked in */
#endif
