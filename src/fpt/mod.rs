//! The algorithm of *Packing Cycles Faster Than Erdős-Pósa*.
