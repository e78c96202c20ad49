# Each loop has its own last bound, whatever the program's variables are called.
begin
  var first: integer
  var last: integer
  var limit: integer
  for last := 1 to 3 do
    for first := 1 to last do
      write 10 * last + first + limit
    end
  end
end
