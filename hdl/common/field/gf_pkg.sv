`default_nettype none

// Constants of GF(2^m), for elaboration.
package gf_pkg;
  // Byte e is alpha^e, for e from 0 to 255.
  function automatic logic [2047:0] powers(input int m, input int polynomial);
    int element;
    element = 1;
    powers  = '0;
    for (int e = 0; e < 256; e++) begin
      powers  = {8'(element), powers[2047:8]};
      element = (element << 1) ^ ((element >> (m - 1)) != 0 ? polynomial : 0);
    end
  endfunction
endpackage

`default_nettype wire
