% Runs ManPG on the problem in a file, with the settings of its authors' demos, and then its adaptive
% variant until that has the same objective. Usage: octave manpg.m FILE, with MANPG naming the checkout.
warning('off', 'all');
root = fullfile(getenv('MANPG'), 'manpg_code_share');
addpath(fullfile(root, 'misc'), fullfile(root, 'SSN_subproblem'), fullfile(root, 'SPCA'), fullfile(root, 'compressed modes'));
file = argv(){1};
given = load(file);
[n, k] = size(given.start);
option = struct('phi_init', given.start, 'n', n, 'r', k, 'mu', given.weight, 'type', 0, ...
                'maxiter', 30000, 'inner_iter', 100, 'tol', 1e-8 * n * k);
if isfield(given, 'B')
  inputs = @(option) {given.B, option};
  solvers = {@manpg_orth_sparse, @manpg_orth_sparse_adap};
else
  inputs = @(option) {-given.H, option, given.spacing, 0};
  solvers = {@manpg_CMS, @manpg_CMS_adap};
end

% ManPG returns zeros for its objective and time if it runs out of steps, so both are taken here.
passed = inputs(option);
began = tic;
P = solvers{1}(passed{:});
seconds = toc(began);
if isfield(given, 'B')
  smooth = -sumsq((given.B * P)(:));
else
  smooth = P(:)' * (given.H * P)(:);
end
option.F_manpg = smooth + given.weight * sum(abs(P(:)));
passed = inputs(option);
began = tic;
solvers{2}(passed{:});
adaptive = toc(began);
save('-v7', file, 'P', 'seconds', 'adaptive');
