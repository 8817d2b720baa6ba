% Writes Octave's sample files into the current folder. Every matrix is M unless it is special.
save_header_format_string("# Created by Octave");
M = [1 0 2 0; 0 3 0 100];
global shared
shared = M;
trap = "a\n# name: dense\n# type: scalar\n7";
dense = M; bytes = uint8(M); singles = single(M); sparse = sparse(M); complex = M * 1i;
truth = M > 0; sparseTruth = sparse > 0; yes = true; third = single(1 / 3); count = int16(-7);
diagonal = 2 * eye(2, 3); unit = eye(3); shuffled = unit(:, [2 3 1]); found = find([0 1 1]);
tenths = 0:0.1:0.3; falling = 5:-2:0; gaps = [1 NA; 2 3; Inf 4];
images = reshape(1:8, 2, 2, 2);
names = {"rosé"; "dry  red"}; padded = ["rosé"; "red  "];
views = {"x", M}; runs = struct("X", {1, M});
Problem.f = @(x) x + dense; Problem.title = "M"; Problem.A = sparse; Problem.aux.B = M;
clear M unit
save octave.txt
save -v7 octave.mat sparseTruth
save -binary octave.bin dense
save -hdf5 octave.h5 dense
