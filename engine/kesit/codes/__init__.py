"""One small pure function per clause. Each works on floats, arrays and sheet cells."""
