# The bounds are computed once, the first before the last, and both before the counter is set.
begin
  var i: integer
  var n: integer
  routine noisy(n: integer): integer
  begin
    write n
    result n
  end
  n := 3
  for i := call noisy(1) to call noisy(n) do
    n := n - 1
  end
  for i := 1 to i + 1 do
    write i
  end
end
