"""What a cut above each line would make: the post that ends there and the one that starts, as a first guess has them."""

import torch

# How many values compare_posts gives for each kind of link, and besides.
PER_LINK, SIZES = 12, 5


def offsets_of(lines):
    """[i, j] is i - j."""
    places = torch.arange(lines)
    return places[:, None] - places


def shared_weights(links, offsets, reach):
    """Spreads [lines, pages, kinds * reach] bytes into one symmetric [pages, lines, lines] matrix for each kind."""
    index = offsets.clamp(0, reach - 1).unsqueeze(0).expand(links.shape[1], -1, -1)
    # The diagonal is halved, since it is added to itself.
    known = ((offsets >= 0) & (offsets < reach)).float() - 0.5 * (offsets == 0).float()
    weights = (links.float().transpose(0, 1) / 32).square()
    halves = [weights[..., start : start + reach].gather(2, index) * known for start in (0, reach)]
    return [half + half.transpose(1, 2) for half in halves]


def uncut(chances):
    """[page, i, j] is the chance that no cut parts the lines i and j."""
    passed = -(1.001 - chances).log().cumsum(1)
    return (-(passed[:, :, None] - passed[:, None, :]).abs().clamp(max=20)).exp()


def memberships(tags, offsets):
    """For each line, how far every line belongs to the post above it, the post from it on, and its thread's parts."""
    above, onward = (offsets > 0).float(), (offsets <= 0).float()
    post, thread = uncut(tags[..., 0] + tags[..., 2]), uncut(tags[..., 0])
    one_up = lambda matrix: torch.cat([matrix[:, :1], matrix[:, :-1]], 1) * above
    ending, starting, thread_above = one_up(post), post * onward, one_up(thread)
    question = thread_above * (tags[..., 0] + tags[..., 1])[:, None, :]
    earlier_answers = (thread_above - question) * (1 - ending)
    later_answers = (thread * onward - starting).clamp(min=0)
    answer_starts = tags[..., 2][:, None, :]
    counts = [(thread_above * answer_starts).sum(2), (later_answers * answer_starts).sum(2)]
    return (ending, starting, question, earlier_answers, later_answers), counts


def compare_posts(parts, counts, shared):
    """Cosines between the two posts, the line itself and the rest of the thread; and the posts' sizes."""
    values = [(part.sum(2) + 1).log() / 2 for part in parts[:3]] + [(count + 1).log() for count in counts]
    for weights in shared:
        values += likenesses(parts, weights)
    return torch.stack(values, -1)


def likenesses(parts, weights):
    ending, starting, question, earlier, later = parts
    dot = lambda a, b: (a * b).sum(2)
    to_ending, to_starting, to_question = (part @ weights for part in (ending, starting, question))
    end, start, ask = ((dot(*pair) + 1).sqrt() for pair in zip(parts, (to_ending, to_starting, to_question)))
    line = (weights.max(2).values + 0.5).sqrt()
    others = earlier + later
    other = (others.sum(2) * 2 + 1).sqrt()
    cosines = [
        dot(to_ending, starting) / (end * start),
        dot(to_ending, question) / (end * ask),
        dot(to_starting, question) / (start * ask),
        dot(to_ending, others) / (end * other),
        dot(to_starting, others) / (start * other),
        dot(weights, ending) / (line * end),
        dot(weights, question) / (line * ask),
        dot(weights, earlier) / (line * other),
        dot(weights, later) / (line * other),
    ]
    return [2 * cosine.clamp(min=0).sqrt() for cosine in cosines] + [size.log() / 2 for size in (end, start, ask)]
