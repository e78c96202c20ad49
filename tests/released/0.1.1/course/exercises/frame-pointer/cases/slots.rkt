; More numbers live across a call than there are callee-saved registers.
(let ([a (read)]) (let ([b (read)]) (let ([c (read)]) (let ([d (read)])
  (let ([e (read)]) (let ([f (read)]) (let ([g (read)])
    (- a (- b (- c (- d (- e (- f (- g (read)))))))))))))))
