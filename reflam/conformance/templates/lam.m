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

% Ask reflam for f at x, with coordinate i moved.
function value = evaluate(x, i, move)
  x(i) += move;
  printf("eval%s\n", sprintf(" %.17g", x));
  fflush(stdout);
  value = next_line();
end

function [alpha, d, value] = linesearch(y, f_y, i, alpha, d, p)
  trial = evaluate(y, i, d * alpha);
  if !(trial <= f_y - p.gamma * alpha^2)
    trial = evaluate(y, i, -d * alpha);
    if !(trial <= f_y - p.gamma * alpha^2)
      alpha = 0;
      value = f_y;
      return;
    end
    d = -d;
  end
  while true
    value = trial;
    trial = evaluate(y, i, d * alpha / p.delta);
    if p.new
      bound = value - p.gamma * ((1 / p.delta - 1) * alpha)^2;
    else
      bound = f_y - p.gamma * (alpha / p.delta)^2;
    end
    if !(trial <= bound)
      return;
    end
    alpha /= p.delta;
  end
end

function solve(x, steps, p)
  d = ones(size(x));
  alpha = values = zeros(size(x));
  f_x = evaluate(x, 1, 0);
  while true
    alpha_bar = max(steps, p.c * max(steps));
    for i = 1:numel(x)
      [alpha(i), d(i), values(i)] = linesearch(x, f_x, i, alpha_bar(i), d(i), p);
      if !p.modified
        x(i) += d(i) * alpha(i);
        f_x = values(i);
      end
    end
    steps = merge(alpha > 0, alpha, p.theta * alpha_bar);
    if p.modified
      [f_x, i] = min(values);
      x(i) += d(i) * alpha(i);
    end
  end
end

% n gamma theta delta c max_evals x0_1 ... x0_n alpha0_1 ... alpha0_n
numbers = next_line();
n = numbers(1);
p = cell2struct(num2cell(numbers(2:5)), {"gamma"; "theta"; "delta"; "c"});
p.new = any(strcmp(argv(), "new"));
p.modified = any(strcmp(argv(), "modified"));
solve(numbers(7:6+n), numbers(7+n:end), p);
