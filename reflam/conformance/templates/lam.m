% LAM in Octave, as `reflam conform` runs it. Replace `solve` with your own solver.
%
% Usage: octave-cli --quiet --norc lam.m [standard|new] [lam|modified]
1;

% Stops when the input ends. fgetl would wait for the character after the end of the line.
function numbers = next_line()
  try
    numbers = sscanf(input("", "s"), "%f");
  catch
    exit(0);
  end
end

% Ask reflam for f at x.
function value = evaluate(x)
  printf("eval%s\n", sprintf(" %.17g", x));
  fflush(stdout);
  value = next_line();
end

function bound = wall(i, d, p)
  bound = merge(d > 0, p.upper(i), p.lower(i));
end

% The step, as cut at the bound, the coordinate that it leads to, and f there.
function t = trial(y, i, d, alpha, p)
  t = struct("alpha", alpha, "z", y(i) + d * alpha);
  if d * t.z > d * wall(i, d, p)
    t.z = wall(i, d, p);
    t.alpha = d * (t.z - y(i));
  end
  y(i) = t.z;
  t.value = evaluate(y);
end

% The accepted trial and its direction. A failure has the step 0.
function [last, d] = linesearch(y, f_y, i, alpha_bar, d, p)
  for tried = 1:3
    if tried == 3
      last = struct("alpha", 0, "z", y(i), "value", f_y);
      return;
    elseif y(i) != wall(i, d, p)
      last = trial(y, i, d, alpha_bar, p);
      if last.value <= f_y - p.gamma * last.alpha^2
        break;
      end
    end
    d = -d;
  end
  while last.z != wall(i, d, p)
    next = trial(y, i, d, last.alpha / p.delta, p);
    if !p.new
      bound = f_y - p.gamma * next.alpha^2;
    elseif next.z != wall(i, d, p)
      bound = last.value - p.gamma * ((1 / p.delta - 1) * last.alpha)^2;
    else
      bound = last.value - p.gamma * (1 - p.delta) / (1 + p.delta) * (next.alpha^2 - last.alpha^2);
    end
    if !(next.value <= bound)
      return;
    end
    last = next;
  end
end

function solve(x, steps, p)
  d = ones(size(x));
  f_x = evaluate(x);
  while true
    alpha_bar = max(steps, p.c * max(steps));
    for i = 1:numel(x)
      [ends(i), d(i)] = linesearch(x, f_x, i, alpha_bar(i), d(i), p);
      steps(i) = max(ends(i).alpha, p.theta * alpha_bar(i));
      if !p.modified
        x(i) = ends(i).z;
        f_x = ends(i).value;
      end
    end
    if p.modified
      [f_x, i] = min([ends.value]);
      x(i) = ends(i).z;
    end
  end
end

% n gamma theta delta c max_evals x0_1 ... x0_n alpha0_1 ... alpha0_n
% and with --boxes also lower_1 ... lower_n upper_1 ... upper_n
numbers = next_line();
n = numbers(1);
p = cell2struct(num2cell(numbers(2:5)), {"gamma"; "theta"; "delta"; "c"});
p.new = any(strcmp(argv(), "new"));
p.modified = any(strcmp(argv(), "modified"));
vectors = [reshape(numbers(7:end), n, []), -Inf(n, 1), Inf(n, 1)];
p.lower = vectors(:, 3);
p.upper = vectors(:, 4);
solve(vectors(:, 1), vectors(:, 2), p);
