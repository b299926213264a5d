/** Model-written threads. Each post is a list of lines. */
const TIMER = {
  title: "Why does my timer keep a view controller alive? - objective-c",
  posts: [
    [
      "Hi all,",
      "I have a view controller that starts a repeating timer, and its dealloc is never called. Here is my code:",
      "#interface ClockController : UIViewController",
      "#property (nonatomic, strong) NSTimer *timer;",
      "#end",
      "self.timer = [NSTimer scheduledTimerWithTimeInterval:1 target:self selector:#selector(tick) userInfo:nil repeats:YES];",
      "Why does the timer keep my view controller alive?",
      "Thanks in advance.",
    ],
    [
      "The problem is that a timer retains its target. As the manual puts it:",
      "A scheduled timer is owned by its run loop, and it holds on to the",
      "object that it calls until the moment when it is told to stop, so",
      "that object cannot go away first.",
      "So you need to invalidate it when the view disappears:",
      "[self.timer invalidate];",
      'NSLog(#"stopped %#", self.timer);',
      "Hope this helps.",
    ],
    [
      "I had the same problem with a timer. Use the block API with a weak reference, as #Marta suggested:",
      "__weak typeof(self) weakSelf = self;",
    ],
  ],
};

const SORT = {
  title: "Sort a list of tuples - second item first",
  posts: [
    [
      "I have a list of tuples and I want to sort it by the second item. I tried this:",
      "pairs = [(1, 'b'), (2, 'a')]",
      "pairs.sort()",
      "but it sorts by the first one. How can I do that?",
    ],
    ["You can pass a key function to sort:", "pairs.sort(key=lambda pair: pair[1])", "Hope that helps!"],
    ["Another way is to use itemgetter:", "from operator import itemgetter", "pairs.sort(key=itemgetter(1))"],
  ],
};

const BRANCH = {
  title: "Rename a branch that is already pushed",
  posts: [
    [
      "I am new to git and I pushed a branch with a typo in its name. Is there a way to rename it?",
      "Thanks!",
    ],
    [
      "Yes, you can rename it locally and push it again:",
      "git branch -m old new",
      "git push origin :old new",
    ],
  ],
};

type Sample = typeof TIMER;
const bare = ({ posts }: Sample) => posts.flat().join("\n");
const titled = (thread: Sample) => `${thread.title}\n\n${bare(thread)}`;

export const BARE_THREAD = bare(TIMER);
export const TITLED_THREAD = [TIMER.title, ...TIMER.posts.map((post) => post.join("\n"))].join("\n\n");
export const BARE_PAGE = [BARE_THREAD, "Related", bare(SORT), bare(BRANCH)].join("\n") + "\n";
export const TITLED_PAGE = [TITLED_THREAD, "Related", titled(SORT), titled(BRANCH)].join("\n\n") + "\n";
/** A blank line between any two paragraphs. */
export const SPACED_THREAD = [BRANCH.title, ...BRANCH.posts.flat()].join("\n\n");
export const LONE_QUESTION = SORT.posts[0].join("\n");
