"""Lee's frame, through two limit points and the snap-back between them. It writes lee_frame.pdf."""

import matplotlib.pyplot as plt

import fem
import fibre
from fibre import Frame, Load, Member, Node, Support

section = fibre.FibreSection(fibre.Rectangle(h=2, b=3), fibre.Elastic(E=720))  # A = 6, I = 2
foot, corner, loaded, end = Node(0, 0), Node(0, 120), Node(24, 120), Node(120, 120)
frame = Frame(
    members=[
        Member(foot, corner, section, elements=10),
        Member(corner, loaded, section, elements=2),
        Member(loaded, end, section, elements=8),
    ],
    supports=[Support(foot), Support(end)],
    loads=[Load(loaded, y=-720 * 2 / 120**2)],  # So that the load factor is PL²/EI.
)
path = fem.trace(frame, displacement=(loaded, "y", -92), stride=0.01)
print("Limit points:", ", ".join(f"{factor:.2f}" for factor in path.limit_points))

figure, (left, right) = plt.subplots(1, 2, figsize=(9, 4), layout="constrained")
path.plot(left)
for step, shade in (0, "0.8"), (path.load_factor.argmin(), "C1"), (-1, "C0"):
    for axis in path.shape(step):
        right.plot(*axis.T, color=shade)
right.set(aspect="equal", xlabel="x", ylabel="y", title="At rest, at the lowest load, and at the end")
figure.savefig("lee_frame.pdf")
