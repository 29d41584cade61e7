autocmd BufRead,BufNewFile *.[kK][lL][mM] setfiletype klm
