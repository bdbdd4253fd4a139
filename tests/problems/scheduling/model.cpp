#include <string>
#include <vector>

#include <evolute/problems/scheduling.hpp>

#include "support/catch.hpp"

namespace scheduling = evolute::scheduling;

namespace {

const std::string job_header = "job,type,release,due,cost_1,time_1,cost_2,time_2\n";
const std::string three_jobs =
    job_header + "<x>,B,0,30,5,10,9,10\n=y,a,0,20,6,10,,\nz,B,25,40,7,10,1,20\n";

}  // namespace

TEST_CASE("late jobs, close B jobs and barred lines are the violation") {
  const auto data = scheduling::parse(three_jobs, "f", 1);
  const scheduling::schedule spaced{{0, 0}, {1, 0}, {2, 0}};
  CHECK(data.evaluate(spaced) == evolute::score{18, 0});
  CHECK(data.starts(spaced) == std::vector<double>{0, 10, 25});
  CHECK(data.violation({{1, 0}, {0, 0}, {2, 0}}) == 1);
  CHECK(data.violation({{0, 0}, {2, 0}, {1, 0}}) == 2);
  CHECK(data.violation({{0, 0}, {1, 1}, {2, 1}}) == 2);
  CHECK(scheduling::parse(three_jobs, "f", 2).violation(spaced) == 1);
  CHECK_THROWS_WITH(data.check({{0, 0}, {0, 0}, {2, 0}}), mentions("once"));
}

TEST_CASE("decimal times are exact, and bounds rise to the next possible cost") {
  const auto data = scheduling::parse("Release;Due;Cost 1;Time 1\n0;0,3;2,5;0,1\n0;0,3;7,5;0,2\n");
  CHECK(data.evaluate({{0, 0}, {1, 0}}) == evolute::score{10, 0});
  CHECK(data.round_up(7.6) == 10);
  CHECK(data.round_up(7.5000001) == 7.5);
}

TEST_CASE("faults in a table of jobs are named") {
  const auto [rows, message] = GENERATE(table<std::string, std::string>({
      {"a,C,0,9,1,1,1,1\n", "input:2: type must be A or B, but is 'C'"},
      {"a,A,5,4,1,1,1,1\n", "due must be at least 5"},
      {"a,A,0,9,1,,1,1\n", "time_1 must be a number, but is empty"},
      {"a,A,0,9,1,1,1,0\n", "time_2 must be positive"},
      {"a,A,0,9,1,1,1,1\na,A,0,9,1,1,1,1\n", "already in line 2"},
  }));
  CHECK_THROWS_WITH(scheduling::parse(job_header + rows), mentions(message));
  CHECK_THROWS_WITH(scheduling::parse("release,due,cost_1,time_1,cost_3,time_3\n0,9,1,1,1,1\n"),
                    mentions("no column 'cost_2'"));
  CHECK_THROWS_WITH(scheduling::parse("kind,release,due,cost_1,time_1\nB,0,9,1,1\n"),
                    mentions("'kind' seems to hold the jobs' types"));
  CHECK_THROWS_WITH(scheduling::parse("release (h),due (h),cost_1,time_1 (shifts)\n0,9,1,1\n"),
                    mentions("one unit"));
}

TEST_CASE("schedules are written, read back and drawn") {
  const auto data = scheduling::parse(three_jobs, "f", 1);
  const scheduling::schedule genes{{0, 0}, {1, 0}, {2, 0}};
  const std::string text = scheduling::format_schedule(data, genes);
  CHECK_THAT(text, mentions("1,'=y,A,10,20,6\n"));
  CHECK(scheduling::parse_schedule(text, data) == genes);
  CHECK(scheduling::parse_schedule("job,line,start\nz,1,25\n<x>,1,0\n=y,1,10\n", data) == genes);
  CHECK_THROWS_WITH(scheduling::parse_schedule("job,line\nz,1\n", data),
                    mentions("'<x>' is missing"));
  CHECK_THROWS_WITH(scheduling::parse_schedule("job,line\nz,3\n", data),
                    mentions("line must be at most 2"));
  evolute::io::svg_canvas canvas(400, 200);
  scheduling::draw(data, genes, canvas, {0, 0, 400, 200});
  CHECK_THAT(canvas.finish(), mentions("&#60;x&#62;: 0 to 10"));
}

TEST_CASE("a schedule is written line by line, with each job's times and cost on its line") {
  CHECK(scheduling::format_schedule(scheduling::parse(three_jobs), {{0, 1}, {1, 0}, {2, 0}}) ==
        "line,job,type,start,end,cost\n1,'=y,A,0,10,6\n1,z,B,25,35,7\n2,<x>,B,0,10,9\n");
}

TEST_CASE("dates and spelled durations are read, and a schedule is written in dates") {
  const auto data = scheduling::parse(
      "job,release,due,cost_1,time_1\n"
      "a,2024-02-28 22:00,2024-03-01 00:00,1,90 min\n"
      "b,2024-02-28 23:00,2024-02-29 02:00,2,2:15\n");
  CHECK(data.violation({{0, 0}, {1, 0}}) == 0);
  CHECK_THAT(scheduling::format_schedule(data, {{0, 0}, {1, 0}}),
             mentions("1,b,A,2024-02-28 23:30,2024-02-29 01:45,2\n"));
}

TEST_CASE("times that fit no decimal grid still fill their window") {
  const scheduling::job two_thirds{.due = 2, .lines = {scheduling::run_option{1, 2.0 / 3}}};
  const scheduling::instance data({two_thirds, two_thirds, two_thirds});
  CHECK(data.violation({{0, 0}, {1, 0}, {2, 0}}) == 0);
}
